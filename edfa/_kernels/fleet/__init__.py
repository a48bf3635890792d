"""The kernels of EDFA+ for real fleets, which are compiled on first use. `shared` defines their words.

A function that has the same name as one in `plus` has the same role. Here it also handles kinds of vehicles, several
loads, prizes and unserved customers. The two are kept apart so that plain instances do not pay for those rules.
"""
