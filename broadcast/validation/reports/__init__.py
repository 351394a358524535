"""What a check leaves behind: its verdict in three forms, and the failing instance."""
