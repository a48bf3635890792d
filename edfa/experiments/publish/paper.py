"""The results that Osaba, Carballedo, Yang and Diaz publish in their paper on the firefly algorithm."""

from edfa.io import samples

VARIANTS = ("FR-HD", "FR-OF", "HR-HD", "HR-OF")  # in the order of their Tables 1 to 4
BEST_FIRST = VARIANTS[::-1]
RUNS = 20  # of each variant on each instance

# By class: T in seconds, the mean and standard deviation of vehicles, and those of distance.
RESULTS = {
    "FR-HD": {
        "C1": (3792, 11.022, 0.050, 1716.296, 51.919),
        "C2": (5119, 3.975, 0.056, 1099.617, 25.176),
        "R1": (4339, 14.033, 0.045, 1567.214, 16.077),
        "R2": (7608, 3.182, 0.000, 1325.060, 18.094),
        "RC1": (2672, 14.225, 0.105, 1847.529, 13.604),
        "RC2": (4910, 3.800, 0.112, 1600.324, 21.278),
    },
    "FR-OF": {
        "C1": (3089, 10.689, 0.093, 1513.885, 26.913),
        "C2": (4300, 3.900, 0.105, 1031.001, 32.767),
        "R1": (3605, 13.667, 0.084, 1506.030, 5.671),
        "R2": (6629, 3.218, 0.050, 1288.694, 8.178),
        "RC1": (2166, 13.650, 0.105, 1734.507, 21.553),
        "RC2": (4364, 3.750, 0.088, 1590.146, 14.793),
    },
    "HR-HD": {
        "C1": (2887, 10.000, 0.000, 914.323, 2.568),
        "C2": (4634, 3.000, 0.000, 671.709, 2.771),
        "R1": (4146, 13.250, 0.059, 1464.889, 10.628),
        "R2": (7387, 3.182, 0.000, 1261.209, 2.617),
        "RC1": (2384, 12.975, 0.105, 1633.282, 16.704),
        "RC2": (4914, 3.500, 0.000, 1499.629, 1.925),
    },
    "HR-OF": {
        "C1": (2480, 10.000, 0.000, 907.105, 0.615),
        "C2": (3978, 3.000, 0.000, 666.225, 2.360),
        "R1": (3341, 13.188, 0.042, 1442.712, 3.956),
        "R2": (6693, 3.182, 0.000, 1243.179, 2.507),
        "RC1": (2013, 12.969, 0.063, 1568.936, 6.000),
        "RC2": (4407, 3.500, 0.000, 1490.360, 4.891),
    },
}


def totals(variant: str) -> tuple[float, float]:
    """Return a variant's total vehicles and distance over all 56 instances."""
    classes = [(len(samples.members(name)), figures) for name, figures in RESULTS[variant].items()]
    return sum(size * figures[1] for size, figures in classes), sum(size * figures[3] for size, figures in classes)


# Table 6: mean ranks.
RANKS = {
    "vehicles": {"HR-OF": 1.500, "HR-HD": 1.916, "FR-OF": 3.000, "FR-HD": 3.583},
    "distance": {"HR-OF": 1.166, "HR-HD": 1.833, "FR-OF": 3.000, "FR-HD": 4.000},
}

# Tables 7 and 8, with their swapped rows and columns put right: p and adjusted p against HR-OF.
HOLM = {
    "vehicles": {"FR-HD": (0.005189, 0.015566), "FR-OF": (0.044171, 0.088343), "HR-HD": (0.576150, 0.576150)},
    "distance": {"FR-HD": (0.000144, 0.000432), "FR-OF": (0.013906, 0.027813), "HR-HD": (0.371093, 0.371093)},
}

FRIEDMAN = {"vehicles": 9.95, "distance": 17.0}

DISAGREEMENTS = (
    "The paper's Table 6 does not agree with its Tables 1 to 4. Ranking those gives HR-OF, HR-HD, FR-OF and "
    "FR-HD the mean ranks 1.417, 1.750, 3.167 and 3.667 by vehicles (Friedman's statistic 12.75, not 9.95), "
    "and 1, 2, 3 and 4 by distance (18, not 17).",
    "Its Tables 7 and 8 follow from its Table 6 only if the adjusted and unadjusted columns change places, and "
    "the rows of FR-OF and FR-HD too. The corrected tables are shown here.",
)
