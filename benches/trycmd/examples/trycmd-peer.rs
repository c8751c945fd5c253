//! trycmd-peer GLOB PATH-OF-EXPR

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [glob, expr] = &arguments[..] else {
        panic!("usage: trycmd-peer GLOB PATH-OF-EXPR");
    };
    trycmd::TestCases::new()
        .register_bin("expr", std::path::Path::new(expr))
        .case(glob)
        .run();
}
