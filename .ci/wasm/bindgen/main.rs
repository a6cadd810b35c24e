//! `wasm-bindgen --target nodejs`, in the version that the cases use and with less to build.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, directory] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen MODULE DIRECTORY".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).nodejs(true)?;
    Ok(bindgen.generate(directory)?)
}
