#![no_main]

libfuzzer_sys::fuzz_target!(|statement: &str| stackspec::fuzzing::check_statement(statement));
