//! The front end of Algol 60.
