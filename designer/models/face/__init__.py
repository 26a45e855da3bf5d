"""Fills a layout with facts: composing, typesetting and sets of coupons."""
