"""Testing somebody else's solver: `broadcast check`, and the parts that `broadcast.testing` shares.

`plan` lists the cases, `hosted` runs the solver on them, `judging` compares its answers with
certified ones, and `shrinking` makes a failure small. `session` ties these together.
"""
