//! Sparse suffix arrays, sparse suffix trees and longest common extensions in small space.
