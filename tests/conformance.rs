// One test for each example and claim in `specs/`, written by `build.rs`.
stackspec::conformance_tests!();
