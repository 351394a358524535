"""Running methods: worker processes, the verifier in the loop, and the best evidence."""
