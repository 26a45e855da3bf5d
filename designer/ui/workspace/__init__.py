"""The canvas with its coupon tabs and docks."""
