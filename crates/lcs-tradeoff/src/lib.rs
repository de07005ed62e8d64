//! The exact longest common substring of two large inputs, within a memory budget.
