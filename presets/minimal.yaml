# The least that a port needs: three names, and defaults for the rest.

format: 1
product: { vendor: acme, name: falcon }
board: { vendor: acme, name: falcon }
soc: { vendor: acme, name: a1 }
