"""The public functions and their results, in the user's labels."""
