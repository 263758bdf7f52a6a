//! The servers of `hlisim run`: their addresses, and starting them.

use std::net::{IpAddr, SocketAddr, TcpListener};

use anyhow::{Context, bail};

use super::arguments::Run;
use hlisim_nc::config::Machine;

/// The sockets, bound before the instance exists so that a taken port costs nothing.
pub struct Servers {
    ads: Option<TcpListener>,
    web: Option<TcpListener>,
}

/// `PORT`, `IP` or `IP:PORT`. What is missing is the loopback address or `port`.
fn address(text: &str, port: u16) -> Option<SocketAddr> {
    let (text, local) = (text.replace("localhost", "127.0.0.1"), IpAddr::from([127, 0, 0, 1]));
    let only_port = text.trim_start_matches(':').parse().ok().map(|port| SocketAddr::new(local, port));
    text.parse().ok().or_else(|| text.parse().ok().map(|ip: IpAddr| SocketAddr::new(ip, port))).or(only_port)
}

fn bind(flag: &str, text: &str, port: u16, is_built: bool) -> anyhow::Result<TcpListener> {
    if !is_built {
        bail!("this build lacks the Cargo feature '{flag}', which --{flag} needs");
    }
    let address = address(text, port).with_context(|| {
        format!("--{flag} takes PORT, IP or IP:PORT, not '{text}'; a program goes before the option")
    })?;
    let listener = match TcpListener::bind(address) {
        Err(error) if error.kind() == std::io::ErrorKind::AddrInUse => bail!(
            "{address} is already in use; stop what listens there, or choose another port with --{flag} PORT"
        ),
        result => result.with_context(|| format!("--{flag} cannot listen on {address}"))?,
    };
    if !address.ip().is_loopback() {
        log!(
            "warning: --{flag} listens on {address}, beyond loopback. It has no authentication: whoever reaches that port controls this instance"
        );
    }
    Ok(listener)
}

impl Servers {
    pub fn bind(arguments: &Run) -> anyhow::Result<Self> {
        let ads = arguments
            .ads
            .as_deref()
            .map(|text| bind("ads", text, 48_898, cfg!(feature = "ads")))
            .transpose()?;
        Ok(Self {
            ads,
            web: arguments
                .web
                .as_deref()
                .map(|text| bind("web", text, 8080, cfg!(feature = "web")))
                .transpose()?,
        })
    }

    /// Returns what the `ready` line says of them.
    #[cfg_attr(not(all(feature = "ads", feature = "web")), allow(unused_variables))]
    pub fn start(self, name: &str, arguments: &Run, machine: &Machine) -> anyhow::Result<String> {
        let mut text = String::new();
        if let Some(listener) = self.ads {
            text += &format!(", ADS on {}", listener.local_addr()?);
            #[cfg(feature = "ads")]
            hlisim_ads::serve(
                listener,
                name,
                hlisim_ads::Options {
                    direct_pointers: arguments.ads_direct_pointers,
                    read_only: arguments.ads_read_only,
                    log: |text| log!("ADS: {text}"),
                },
            )?;
        }
        if let Some(listener) = self.web {
            text += &format!(", panel on http://{}/", listener.local_addr()?);
            #[cfg(feature = "web")]
            crate::web::serve(listener, name, panel_options(arguments, machine)?)?;
        }
        Ok(text)
    }
}

#[cfg(feature = "web")]
fn panel_options(arguments: &Run, machine: &Machine) -> anyhow::Result<crate::web::Options> {
    let program = arguments
        .program
        .as_deref()
        .map(|path| std::path::absolute(super::run::find_program(path, machine, 0)))
        .transpose()?;
    // A machine without program folders has the folder of its first program, or the working directory.
    let fallback = program.as_deref().and_then(std::path::Path::parent).unwrap_or(".".as_ref());
    let folders = machine.channels.iter().map(|channel| {
        if channel.main_folders.is_empty() { vec![fallback.to_owned()] } else { channel.main_folders.clone() }
    });
    Ok(crate::web::Options {
        folders: folders.collect(),
        settings: arguments.machine.as_settings()?,
        pins: arguments.pin.clone(),
        program,
    })
}
