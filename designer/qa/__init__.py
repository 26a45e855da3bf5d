"""Reading tickets back as an inspector would, and making wrong ones on purpose."""
