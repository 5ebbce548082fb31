package main

// This file stands in for the one that is written from a spec.

const hasStats = true
