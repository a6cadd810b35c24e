//! Unsound programs that must not compile.
