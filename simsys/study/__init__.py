"""A folder for each kind of study, with its file's keys, its analysis and its report."""
