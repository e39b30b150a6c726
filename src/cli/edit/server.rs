//! Answers HTTP requests from a table of files, for this computer's own pages only.

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode, header};
use hyper_util::rt::TokioIo;
use percent_encoding::percent_decode_str;
use std::collections::HashMap;
use std::future::ready;
use std::io::{self, ErrorKind};
use std::sync::Arc;

/// The bytes to serve at each path.
pub type Files = HashMap<String, Bytes>;

/// Returns only when connections can no longer be accepted.
pub fn serve(listener: std::net::TcpListener, files: Files) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let files = Arc::new(files);
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            let stream = match listener.accept().await {
                Err(error) if error.kind() == ErrorKind::ConnectionAborted => continue,
                accepted => TokioIo::new(accepted?.0),
            };
            let files = files.clone();
            let service = service_fn(move |request| ready(respond(&request, &files)));
            // A connection's failure means only that the browser has gone away, so nothing waits for it.
            tokio::spawn(http1::Builder::new().title_case_headers(true).serve_connection(stream, service));
        }
    })
}

fn respond(request: &Request<Incoming>, files: &Files) -> hyper::http::Result<Response<Full<Bytes>>> {
    let (status, content_type, body) = match find(request, files) {
        Ok((content_type, body)) => (StatusCode::OK, content_type, body),
        Err((status, reason)) => (status, "text/plain", reason.into()),
    };
    Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, content_type)
        .header(header::CACHE_CONTROL, "no-store")
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header(header::ALLOW, "GET, HEAD")
        .body(Full::new(body))
}

type Refusal = (StatusCode, &'static str);

/// The content type and the body.
fn find(request: &Request<Incoming>, files: &Files) -> Result<(&'static str, Bytes), Refusal> {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
    if !host.is_some_and(is_this_computer) {
        return Err((StatusCode::FORBIDDEN, "Use the address that `reknit edit` printed.\n"));
    }
    if !matches!(*request.method(), Method::GET | Method::HEAD) {
        return Err((StatusCode::METHOD_NOT_ALLOWED, "Files can only be fetched.\n"));
    }
    let path = percent_decode_str(request.uri().path()).decode_utf8_lossy();
    let path = if path == "/" { "/index.html" } else { &path };
    let bytes = files.get(path).ok_or((StatusCode::NOT_FOUND, "Not found.\n"))?;
    Ok((content_type(path), bytes.clone()))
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
