//! `reknit edit`: serves the editor on loopback. Everything is read at the start, so no request reaches the disk.

mod server;
mod site;

use super::input::{is_standard, read_bytes};
use super::{Failure, Outcome, output, report};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::net::{Ipv4Addr, TcpListener};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A browser keeps saved work by port, so the same one is used whenever it is free.
const USUAL_PORTS: Range<u16> = 8642..8662;

/// Where the page fetches the file that the address's `open` names.
const OPENED: &str = "/opened";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

#[derive(clap::Args)]
pub struct Args {
    /// A file to open, or - for standard input
    file: Option<PathBuf>,
    /// The port to listen on, or 0 for any [default: 8642, or the next that is free]
    #[arg(long)]
    port: Option<u16>,
    /// A built editor to serve [default: the one inside this program, or else the folder `site` beside it]
    #[arg(long, value_name = "DIR")]
    site: Option<PathBuf>,
}

/// Serves until the process is stopped.
pub fn run(args: &Args) -> Outcome {
    let opened = args.file.as_deref().map(read_opened).transpose()?;
    let mut files = args.site.as_deref().map_or_else(site::own, site::named)?;
    let listener = listen(args.port)?;
    let mut address = format!("http://{}/", listener.local_addr().map_err(cannot_serve)?);
    if let Some((name, bytes)) = opened {
        address += &format!("?open={}", utf8_percent_encode(&name, ESCAPED));
        files.insert(OPENED.to_owned(), bytes.into());
    }
    report::say("Open this address in a browser. Ctrl+C stops the server.");
    output::print(&format!("{address}\n"))?;
    server::serve(listener, files).map_err(cannot_serve)
}

fn cannot_serve(cause: std::io::Error) -> Failure {
    Failure::Trouble(format!("cannot serve the editor: {cause}"))
}

/// The file's name and its bytes, which the page decodes as it does a dropped file's.
fn read_opened(path: &Path) -> Outcome<(String, Vec<u8>)> {
    let name = if is_standard(path) {
        "input.k".into()
    } else {
        path.file_name().unwrap_or_default().to_string_lossy()
    };
    let bytes = read_bytes(path).map_err(Failure::Trouble)?.map_err(|refusal| {
        Failure::Trouble(format!("cannot read {}: {}", path.display(), refusal.message))
    })?;
    Ok((name.into_owned(), bytes))
}

fn listen(port: Option<u16>) -> Outcome<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match port {
        Some(port) => bind(port).map_err(|error| Failure::Mendable {
            trouble: format!("cannot listen on port {port}: {error}"),
            hint: "Choose another with --port.",
        }),
        None => USUAL_PORTS.map(bind).find(Result::is_ok).unwrap_or_else(|| bind(0)).map_err(cannot_serve),
    }
}
