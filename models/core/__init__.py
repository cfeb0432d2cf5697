"""What every model is made of: parameters, presets, results and errors."""
