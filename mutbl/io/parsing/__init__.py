"""What the formats are built from: their interface, and the means to cut and name columns."""
