"""The full screen on which a device is shown tickets."""
