"""Judging the answers, searching for worse ones, and making a failure small."""
