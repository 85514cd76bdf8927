"""The procedures on p-values of Dmitrienko et al. (2009), sections 2.2 to 2.6."""
