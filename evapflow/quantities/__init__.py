"""Units of measure, kinds of quantity, values, and messages that hold values."""
