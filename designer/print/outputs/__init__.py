"""One module or folder for each kind of output file, and the printer profiles."""
