"""`edfa report`: all of an experiment's tables and figures, as files for an article."""
