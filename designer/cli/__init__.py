"""The command line: parse, call a job, report."""
