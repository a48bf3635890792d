"""Inputs, outputs and browser components that several pages share."""
