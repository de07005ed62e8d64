//! Turns genome, text and token files into symbol texts, and maps positions back.
