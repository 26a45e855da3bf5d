"""What a ticket is: grid, facts, layout, face, rules and the files that hold them."""
