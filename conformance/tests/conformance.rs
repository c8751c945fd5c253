include!("../../tests/conformance.rs");
