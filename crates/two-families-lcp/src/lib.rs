//! The Two String Families LCP problem in O(N log N) time and linear space.
