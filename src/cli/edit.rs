//! `reknit edit`: serves the editor on loopback. Everything is read at the start, so no request reaches the disk.

use super::input::{is_standard, read_bytes};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::collections::HashMap;
use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A browser keeps saved work by port, so the same one is used whenever it is free.
const USUAL_PORTS: Range<u16> = 8642..8662;

/// Where the page fetches the file that the address's `open` names.
const OPENED: &str = "/opened";

/// How much of a request is read, in bytes. Cookies of other servers on loopback come along in it.
const LONGEST_HEAD: u64 = 1 << 20;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

#[derive(clap::Args)]
pub struct Args {
    /// A file to open, or - for standard input
    file: Option<PathBuf>,
    /// The port to listen on, or 0 for any [default: 8642, or the next that is free]
    #[arg(long)]
    port: Option<u16>,
    /// The built editor [default: the folder `site` beside this program]
    #[arg(long, value_name = "DIR")]
    site: Option<PathBuf>,
}

/// The bytes to serve at each path.
type Files = HashMap<String, Vec<u8>>;

/// Serves until the process is stopped. An error is bad usage or an unreadable file.
pub fn run(args: Args) -> Result<(), String> {
    let opened = args.file.as_deref().map(read_opened).transpose()?;
    let mut files = read_site(&args.site.map_or_else(site_beside_program, Ok)?)?;
    let listener = listen(args.port)?;
    let mut address = format!("http://{}/", listener.local_addr().map_err(cannot_serve)?);
    if let Some((name, bytes)) = opened {
        address += &format!("?open={}", utf8_percent_encode(&name, ESCAPED));
        files.insert(OPENED.to_owned(), bytes);
    }
    eprintln!("Open this address in a browser. Ctrl+C stops the server.");
    writeln!(io::stdout(), "{address}").map_err(cannot_serve)?;

    let files = &files;
    // A thread for each connection, since browsers open several at once and leave some idle.
    std::thread::scope(|threads| {
        let is_abandoned = |accepted: &io::Result<_>| matches!(accepted, Err(error) if error.kind() == io::ErrorKind::ConnectionAborted);
        for stream in listener.incoming().filter(|accepted| !is_abandoned(accepted)).map_while(Result::ok) {
            // A failure means only that the browser has gone away.
            threads.spawn(move || _ = respond(&stream, files));
        }
    });
    Err(cannot_serve("connections are no longer accepted"))
}

fn cannot_serve(cause: impl std::fmt::Display) -> String {
    format!("cannot serve the editor: {cause}")
}

fn cannot_read(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("cannot read {}: {cause}", path.display())
}

/// The file's name and its bytes, which the page decodes as it does a dropped file's.
fn read_opened(path: &Path) -> Result<(String, Vec<u8>), String> {
    let name = if is_standard(path) {
        "input.k".into()
    } else {
        path.file_name().unwrap_or_default().to_string_lossy()
    };
    let bytes = read_bytes(path)?.map_err(|refusal| cannot_read(path, refusal.message))?;
    Ok((name.into_owned(), bytes))
}

fn site_beside_program() -> Result<PathBuf, String> {
    // Canonical, because the program may have been started through a link.
    let program = std::env::current_exe().and_then(fs::canonicalize);
    let program = program.map_err(|error| format!("cannot tell where this program is: {error}"))?;
    Ok(program.with_file_name("site"))
}

fn read_site(folder: &Path) -> Result<Files, String> {
    // Also keeps a mistyped --site from serving some other folder.
    if !["index.html", "reknit_bg.wasm"].iter().all(|name| folder.join(name).is_file()) {
        return Err(format!(
            "the editor's files are not in {}\n\
             The release archive has them in `site`, beside the program, and `./run` in a clone builds and \
             serves them. If they are elsewhere, name their folder with --site.",
            folder.display()
        ));
    }
    let mut files = Files::new();
    read_folder(folder, "", &mut files).map_err(|error| cannot_read(folder, error))?;
    Ok(files)
}

/// Leaves out hidden files, and links, which could lead out of the site.
fn read_folder(folder: &Path, served_at: &str, files: &mut Files) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, kind) = (entry.file_name().to_string_lossy().into_owned(), entry.file_type()?);
        if name.starts_with('.') {
            continue;
        }
        let path = format!("{served_at}/{name}");
        if kind.is_dir() {
            read_folder(&entry.path(), &path, files)?;
        } else if kind.is_file() {
            files.insert(path, fs::read(entry.path())?);
        }
    }
    Ok(())
}

fn listen(port: Option<u16>) -> Result<TcpListener, String> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match port {
        Some(port) => bind(port)
            .map_err(|error| format!("cannot listen on port {port}: {error}\nChoose another with --port.")),
        None => USUAL_PORTS.map(bind).find(Result::is_ok).unwrap_or_else(|| bind(0)).map_err(cannot_serve),
    }
}

/// Answers one request, and closes the connection.
fn respond(mut stream: &TcpStream, files: &Files) -> io::Result<()> {
    let lines = BufReader::new(stream.take(LONGEST_HEAD)).split(b'\n').map_while(Result::ok);
    let lines = lines.map(|line| String::from_utf8_lossy(&line).trim_end().to_owned());
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let Some((request, headers)) = head.split_first() else { return Ok(()) };
    let (status, content_type, body) = answer(request, headers, files);
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {content_type}\r\nContent-Length: {}\r\nConnection: close\r\n\
         Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n\
         Cross-Origin-Resource-Policy: same-origin\r\nAllow: GET, HEAD\r\n\r\n",
        body.len()
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(if request.starts_with("HEAD ") { &[] } else { body })
}

/// The status, the content type and the body.
fn answer<'a>(request: &str, headers: &[String], files: &'a Files) -> (&'static str, &'static str, &'a [u8]) {
    let [method, address, _version] = request.split_whitespace().collect::<Vec<_>>()[..] else {
        return ("400 Bad Request", "text/plain", b"This is not an HTTP request.\n");
    };
    let mut fields = headers.iter().filter_map(|header| header.split_once(':'));
    let host = fields.find(|(name, _)| name.eq_ignore_ascii_case("Host"));
    if !host.is_some_and(|(_, host)| is_this_computer(host.trim())) {
        return ("403 Forbidden", "text/plain", b"Use the address that `reknit edit` printed.\n");
    }
    if !matches!(method, "GET" | "HEAD") {
        return ("405 Method Not Allowed", "text/plain", b"Files can only be fetched.\n");
    }
    let path = percent_decode_str(address.split('?').next().unwrap_or_default()).decode_utf8_lossy();
    let path = if path == "/" { "/index.html" } else { &path };
    match files.get(path) {
        Some(bytes) => ("200 OK", content_type(path), bytes),
        None => ("404 Not Found", "text/plain", b"Not found.\n"),
    }
}

/// Another site could point a name of its own at loopback, and read the opened file through it.
/// Any port will do, so that a forwarded one works.
fn is_this_computer(host: &str) -> bool {
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    port.parse::<u16>().is_ok() && (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
}

fn content_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    }
}
