//! The `stackspec` command.

fn main() -> std::process::ExitCode {
    stackspec::cli::main()
}
