"""Results in, figures out. A plot holds no statistics and knows no page."""
