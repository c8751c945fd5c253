//! The tests of the binary and the public API, in one executable so that they link once.
//! They are written for the default features.

#![cfg(all(
    feature = "cli",
    feature = "html",
    feature = "process",
    feature = "ostrich",
    feature = "foam",
    feature = "stax",
    feature = "sclin",
    feature = "postrun"
))]

mod check;
#[cfg(unix)]
mod compare;
mod coverage;
mod docs;
mod guesses;
mod invariants;
mod layers;
mod library;
mod limits;
mod list;
#[cfg(unix)]
mod outside;
mod own_documents;
mod pages;
mod programs;
mod reports;
mod run;
mod support;
