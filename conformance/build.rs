// `cargo package` refuses a manifest that names a script outside its own folder.
include!("../build.rs");
