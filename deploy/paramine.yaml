# A config for one machine, as the systemd unit expects it in /etc/paramine/. docs/reference/configuration.md lists every key.
model:
  - es-en.model
state: /var/lib/paramine
window: 5d
