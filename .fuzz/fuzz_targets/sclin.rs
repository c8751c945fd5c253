#![no_main]

libfuzzer_sys::fuzz_target!(|code: &str| stackspec_fuzz::run_program("sclin", code));
