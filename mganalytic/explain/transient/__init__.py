"""These modules explain Secs. VII to IX, and are laid out as `theory.transient` is."""
