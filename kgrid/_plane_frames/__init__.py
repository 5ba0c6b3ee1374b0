"""Plane frames: the model, its file, its buckling and its sweeps.

Others may use: buckling, hand_methods, model, model_file, shape, sweep.
"""
