//! Passes on the name that CMake wants for the shared library.
//!
//! With the feature `header`, it also writes the C header to `OUT_DIR`. `tests/header.rs` compares the committed
//! one with it, and `scripts/header` copies it there.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=SPARSIX_SHARED_LINK_ARG");
    if let Ok(argument) = std::env::var("SPARSIX_SHARED_LINK_ARG") {
        println!("cargo::rustc-link-arg-cdylib={argument}");
    }
    #[cfg(feature = "header")]
    write_header()?;
    Ok(())
}

#[cfg(feature = "header")]
fn write_header() -> Result<(), Box<dyn Error>> {
    use std::{env, path::Path};

    for input in ["src/ffi", "cbindgen.toml"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    let mut versions = format!("\n#define SPARSIX_VERSION \"{}\"", env::var("CARGO_PKG_VERSION")?);
    for part in ["MAJOR", "MINOR", "PATCH"] {
        versions +=
            &format!("\n#define SPARSIX_VERSION_{part} {}", env::var(format!("CARGO_PKG_VERSION_{part}"))?);
    }
    config.after_includes = Some(versions);
    let header = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate()?;
    header.write_to_file(Path::new(&env::var("OUT_DIR")?).join("sparsix.h"));
    Ok(())
}
