"""A ticket's facts: their catalogue and types, dates, routes, countries and stations."""
