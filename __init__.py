"""ALM Lab: asset-liability management and liquidity stress testing."""

__version__ = "0.1.0"
