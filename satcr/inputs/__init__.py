"""From what a user names to an instance.

`sources` is the way in. It takes a file to `formats`, and a name such as K3,4 to `constructions`. Both keep
within the `limits`. `restrictions` adds the capacities that flags such as --max-per-edge ask for.
"""
