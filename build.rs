fn main() -> Result<(), stackspec::Error> {
    stackspec::generate_tests("specs")
}
