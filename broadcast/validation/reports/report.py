"""The outcome of a check, as text and as JSON."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from broadcast.model.graph import counted
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.plan import STAGES
from broadcast.validation.reports.saving import Saved
from broadcast.validation.trials.judging import MODES, describe
from broadcast.validation.trials.session import Finding, Outcome

_STOPPED = {
    "time-limit": "the time limit came first; raise --time-limit to run them",
    "interrupt": "the check was interrupted",
}


@dataclass
class Report:
    outcome: Outcome
    solver: str
    mode: str
    graph_class: GraphClass
    seed: int
    saved: Saved | None = None

    @property
    def status(self) -> str:
        if self.outcome.finding:
            return "failed"
        return "interrupted" if self.outcome.stopped_by == "interrupt" else "passed"

    def text(self) -> str:
        if self.outcome.finding:
            return "\n".join(self.failure_lines(self.outcome.finding))
        total = self.outcome.total()
        lines = [
            f"{self.status.upper()}: no fault in {counted(total.run, 'instance')}, "
            f"as {MODES[self.mode]} on {self.graph_class} ({self.outcome.seconds:.1f} s)"
        ]
        for stage in self._stages():
            tally = self.outcome.total(stage)
            lines.append(f"  {stage:<7}{tally.run:>6,} of {tally.planned:,}{self._reach(stage)}")
        if total.uncertified:
            lines.append(f"not run: {total.uncertified:,}, with no certified reference in time")
        if self.outcome.stopped_by:
            left = total.planned - total.run - total.uncertified
            lines.append(f"not run: {left:,}, as {_STOPPED[self.outcome.stopped_by]}")
        return "\n".join(lines + self.gap_lines())

    def failure_lines(self, finding: Finding) -> list[str]:
        first, second = finding.failure.explanation()
        lines = [f"FAILED: {first}", second]
        case, facts = finding.case, []
        if case.stage in STAGES:
            place = f"instance {self.outcome.total().run:,} of {self.outcome.total().planned:,}"
            size = counted(case.instance.n, "vertex", "vertices")
            facts.append(("found on", f"{case.stage} {case.name} ({size}), {place}"))
            facts.append(("shrinking", _how_shrunk(finding)))
        if finding.failure.fault.kind == "hang":
            facts.append(("if only slow", "raise --timeout, or lower --max-vertices"))
        if self.saved:
            facts.append(("instance", f"{self.saved.instance} (numbers the vertices from 1)"))
            facts += [("certificate", self.saved.certificate), ("replay", self.saved.replay)]
        return lines + [f"  {name + ':':<14}{fact}" for name, fact in facts]

    def gap_lines(self) -> list[str]:
        gaps = self.outcome.gaps
        if self.mode == "exact" or not gaps:
            return []
        side = "above" if self.mode == "upper" else "below"
        lines = [f"gaps, in rounds {side} the optimum (mean {self._mean_gap():.3f}):"]
        for gap, count in sorted(gaps.items()):
            lines.append(f"  {gap:>3}{count:>10,}{count / gaps.total():>8.1%}")
        if self.outcome.widest:
            case, reference, gap = self.outcome.widest
            lines.append(
                f"widest: {gap} {side} the optimum of {reference.optimum} on {case.stage} "
                f"{case.name}, with {describe(case.instance)}"
            )
        return lines

    def to_dict(self) -> dict[str, Any]:
        outcome = self.outcome
        totals = {stage: outcome.total(stage) for stage in self._stages()}
        return {
            "status": self.status,
            "solver": self.solver,
            "mode": self.mode,
            "class": str(self.graph_class),
            "seed": self.seed,
            "seconds": round(outcome.seconds, 2),
            "planned": outcome.total().planned,
            "run": outcome.total().run,
            "stages": {name: {"planned": t.planned, "run": t.run} for name, t in totals.items()},
            "stopped_by": outcome.stopped_by,
            "gaps": self._gaps() if self.mode != "exact" and outcome.gaps else None,
            "failure": outcome.finding and self._failure(outcome.finding),
        }

    def _stages(self) -> list[str]:
        present = dict.fromkeys(stage for stage, _ in self.outcome.tallies)
        return sorted(present, key=lambda stage: STAGES.index(stage) if stage in STAGES else 0)

    def _reach(self, stage: str) -> str:
        """How far the exhaustive part got. Its groups are in order of size."""
        if stage == "random":
            return f", seed {self.seed}"
        complete = ""
        for (name, group), tally in self.outcome.tallies.items():
            if name == stage == "small":
                if tally.run < tally.planned:
                    break
                complete = f", all up to {group} from every source"
        return complete

    def _mean_gap(self) -> float:
        return sum(self.outcome.gaps.elements()) / self.outcome.gaps.total()

    def _gaps(self) -> dict[str, Any]:
        widest = None
        if self.outcome.widest:
            case, reference, _ = self.outcome.widest
            widest = {"name": case.name, "optimum": reference.optimum}
            widest |= {"source": case.instance.sources[0], "edges": case.instance.edges}
        return {
            "counts": {str(gap): count for gap, count in sorted(self.outcome.gaps.items())},
            "mean": round(self._mean_gap(), 4),
            "max": max(self.outcome.gaps),
            "widest": widest,
        }

    def _failure(self, finding: Finding) -> dict[str, Any]:
        instance, reference, fault = finding.failure
        labels = instance.labels
        return {
            "kind": fault.kind,
            "explanation": finding.failure.explanation(),
            "output": fault.output,
            "vertices": list(labels),
            "edges": [[labels[u], labels[v]] for u, v in instance.edges],
            "source": labels[instance.sources[0]],
            "optimum": reference.optimum,
            "found_on": finding.case.name,
            "minimal": finding.minimal,
            **(self.saved._asdict() if self.saved else dict.fromkeys(Saved._fields)),
        }


def _how_shrunk(finding: Finding) -> str:
    if not finding.alone:
        return "none: it passes in a fresh process, so it depends on earlier calls or on chance"
    if finding.minimal:
        return "minimal: deleting a vertex or an edge, or contracting an edge, ends this fault"
    return "not finished, so a smaller instance may fail too; a longer --time-limit may help"
