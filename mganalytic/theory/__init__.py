"""These modules hold the physics alone, in the paper's order. Each result is a `derivation`.

The paper's sections are `steps` (II), `multinomial` (III), `starting_position` and `scaling` (IV),
`kinetic` (V), `fickle` (VI) and `transient` (VII to IX). Our own theories are `mean_field`,
`other_games`, `default` and `predictability`.
"""
