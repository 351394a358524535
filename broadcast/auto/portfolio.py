from functools import partial
from broadcast.engine.checking import checked
from broadcast.methods import run_method


def run_portfolio(ledger, crew, question, jobs):
    task = partial(run_method, "sat", question)
    small = ledger.instance.n <= 24
    for evidence in checked(ledger.instance, task(ledger.instance)) if small else crew.run(task):
        ledger.add(evidence)
