"""These modules hold the physics alone, in the paper's order. Each result is a `derivation`.

`steps` (Sec. II), `multinomial` (III), `starting_position` and `scaling` (IV), `kinetic` (V),
`fickle` (VI), `transient` (VII, VIII); then ours: `mean_field`, `other_games`, `default`
and `predictability`.
"""
