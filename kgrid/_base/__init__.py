"""What every part needs: errors, broadcasting, memory, minimax, the safe write and strict JSON.

Others may use: elementwise, errors, memory, minimax, replace, stopping, strict_json.
"""
