//! The ADS server and the operator panel of `hlisim run`: their addresses, and starting them.
//!
//! Each is a Cargo feature. A build without it still knows the option, and says what it lacks.

use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};

use anyhow::{Context, bail};
use hlisim_nc::config::Machine;

use super::arguments::RunArguments;
use super::output::log;

/// An option that starts a server.
struct ServerOption {
    /// The option without its dashes, which is also the name of the Cargo feature.
    name: &'static str,
    default_port: u16,
    is_built_in: bool,
}

/// 48898 is the port of ADS over TCP.
const ADS: ServerOption =
    ServerOption { name: "ads", default_port: 48_898, is_built_in: cfg!(feature = "ads") };
const WEB: ServerOption =
    ServerOption { name: "web", default_port: 8080, is_built_in: cfg!(feature = "web") };

impl ServerOption {
    /// Listens on the address that is the option's value. `None` if the option was not given.
    fn bind(&self, value: Option<&str>) -> anyhow::Result<Option<TcpListener>> {
        let Some(value) = value else { return Ok(None) };
        let name = self.name;
        if !self.is_built_in {
            bail!("this build lacks the Cargo feature '{name}', which --{name} needs");
        }

        // The value is optional, so in `--web part.nc` the program is taken for an address.
        let Some(address) = parse_address(value, self.default_port) else {
            bail!("--{name} takes PORT, IP or IP:PORT, not '{value}'; a program goes before the option");
        };

        let listener = match TcpListener::bind(address) {
            Err(error) if error.kind() == ErrorKind::AddrInUse => bail!(
                "{address} is already in use; stop what listens there, \
                 or choose another port with --{name} PORT"
            ),
            result => result.with_context(|| format!("--{name} cannot listen on {address}"))?,
        };

        if !address.ip().is_loopback() {
            log!(
                "warning: --{name} listens on {address}, beyond loopback. It has no authentication: \
                 whoever reaches that port controls this instance"
            );
        }
        Ok(Some(listener))
    }
}

/// Reads `IP:PORT`, `IP`, `PORT` or `:PORT`. A missing IP is the loopback address.
fn parse_address(text: &str, default_port: u16) -> Option<SocketAddr> {
    let text = text.replace("localhost", "127.0.0.1");

    if let Ok(address) = text.parse::<SocketAddr>() {
        return Some(address);
    }
    if let Ok(ip) = text.parse::<IpAddr>() {
        return Some(SocketAddr::new(ip, default_port));
    }

    let port = text.trim_start_matches(':').parse().ok()?;
    Some(SocketAddr::new(Ipv4Addr::LOCALHOST.into(), port))
}

/// The servers' sockets. They are bound before the instance exists, so that a taken port is
/// reported before anything has run.
pub struct Listeners {
    ads: Option<TcpListener>,
    web: Option<TcpListener>,
}

impl Listeners {
    /// Binds a socket for each server that the arguments ask for.
    pub fn bind(arguments: &RunArguments) -> anyhow::Result<Self> {
        let ads = ADS.bind(arguments.ads.as_deref())?;
        let web = WEB.bind(arguments.web.as_deref())?;
        Ok(Self { ads, web })
    }

    /// Starts the servers as clients of the instance with this name. Returns the end of the `ready`
    /// line, which gives their addresses.
    pub fn start_servers(
        self,
        name: &str,
        arguments: &RunArguments,
        machine: &Machine,
    ) -> anyhow::Result<String> {
        let mut addresses = String::new();

        if let Some(listener) = self.ads {
            addresses += &format!(", ADS on {}", listener.local_addr()?);
            start_ads(listener, name, arguments)?;
        }
        if let Some(listener) = self.web {
            addresses += &format!(", panel on http://{}/", listener.local_addr()?);
            start_panel(listener, name, arguments, machine)?;
        }
        Ok(addresses)
    }
}

#[cfg(feature = "ads")]
fn start_ads(listener: TcpListener, name: &str, arguments: &RunArguments) -> anyhow::Result<()> {
    let options = hlisim_ads::AdsOptions {
        direct_pointers: arguments.ads_direct_pointers,
        read_only: arguments.ads_read_only,
        log: |text| log!("ADS: {text}"),
    };
    hlisim_ads::serve(listener, name, options)?;
    Ok(())
}

#[cfg(not(feature = "ads"))]
fn start_ads(_: TcpListener, _: &str, _: &RunArguments) -> anyhow::Result<()> {
    unreachable!("binding has refused --ads")
}

#[cfg(feature = "web")]
fn start_panel(
    listener: TcpListener,
    name: &str,
    arguments: &RunArguments,
    machine: &Machine,
) -> anyhow::Result<()> {
    use std::path::{self, Path};

    use super::program_file::find_program;
    use crate::web::{self, PanelOptions};

    let first_program = match &arguments.program {
        Some(path) => Some(path::absolute(find_program(path, &machine.channels[0]))?),
        None => None,
    };

    // A channel without program folders gets the first program's folder, or else the working directory.
    let fallback_folder = first_program.as_deref().and_then(Path::parent).unwrap_or(Path::new("."));
    let mut program_folders = Vec::new();
    for channel in &machine.channels {
        if channel.folders.main_programs.is_empty() {
            program_folders.push(vec![fallback_folder.to_owned()]);
        } else {
            program_folders.push(channel.folders.main_programs.clone());
        }
    }

    let options = PanelOptions {
        program_folders,
        scenario_settings: arguments.machine.scenario_settings()?,
        first_program,
        pins: arguments.pin.clone(),
    };
    web::serve(listener, name, options)
}

#[cfg(not(feature = "web"))]
fn start_panel(_: TcpListener, _: &str, _: &RunArguments, _: &Machine) -> anyhow::Result<()> {
    unreachable!("binding has refused --web")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_leave_out_the_ip_or_the_port() {
        for (text, expected) in [
            ("0.0.0.0:81", "0.0.0.0:81"),
            ("localhost:81", "127.0.0.1:81"),
            ("0.0.0.0", "0.0.0.0:8080"),
            ("::1", "[::1]:8080"),
            ("81", "127.0.0.1:81"),
            (":81", "127.0.0.1:81"),
        ] {
            assert_eq!(parse_address(text, 8080).unwrap().to_string(), expected);
        }
    }

    #[test]
    fn a_program_or_a_port_out_of_range_is_no_address() {
        assert_eq!(parse_address("part.nc", 8080), None);
        assert_eq!(parse_address("65536", 8080), None);
    }
}
