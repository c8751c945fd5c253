#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stackspec::fuzzing::read_document(bytes));
