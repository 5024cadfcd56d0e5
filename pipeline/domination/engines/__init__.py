"""The methods that solve a cover. They share `interface`, and only `choice` decides between them."""
