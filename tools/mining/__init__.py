"""The miners behind mine_corpus.py. Each takes a seeded generator and yields `Find`s."""
