"""What goes into the solver and what comes out: plain data, with no compiled code behind it."""
