//! What the targets for the languages share.

use stackspec::Settings;

/// Parses and runs `code`, and then more code on whatever state it left.
pub fn run_program(language: &str, code: &str) {
    let interpreter = stackspec::language(language).expect("a built-in language");
    let mut settings = Settings::default();
    settings.limits.steps = 20_000;
    settings.limits.regex_steps = 10_000;
    // Builtins take another path while they are watched; the length picks one.
    settings.record_builtins = code.len().is_multiple_of(2);
    let mut session = interpreter.start(&settings).expect("it starts");
    session.run(code, "3 [1, 2]\n");
    session.values();
    session.run("1", "");
    session.finish();
}
