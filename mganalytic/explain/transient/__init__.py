"""The explanations of Secs. VII to IX, laid out as `theory.transient` is."""
