"""Figures for print: drawings of the network, and statistical plots."""
