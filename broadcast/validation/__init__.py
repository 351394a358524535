"""Testing somebody else's solver: `broadcast check`, and the parts that `broadcast.testing` shares.

`instances` plans the cases and certifies their answers, `solvers` runs the solver on them, `trials`
judges its answers and makes a failure small, and `reports` gives the verdict.
"""
