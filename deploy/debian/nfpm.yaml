name: treadle
version: ${DEB_VERSION}
version_schema: none
arch: ${DEB_ARCH}
platform: linux
section: sound
priority: optional
maintainer: The Treadle project <root@localhost>
description: |-
  wah and volume pedal for the Raspberry Pi
  Plays a guitar through a sound card, under a MIDI foot controller or
  footswitches and pots on GPIO, and starts whenever the machine has power.
depends:
  - libc6 (>= 2.34)
  - libportaudio2
  - systemd | systemd-sysusers
recommends:
  - alsa-utils
umask: 0o022
contents:
  - src: ${BINARY}
    dst: /usr/bin/treadle
    expand: true
    file_info: {mode: 0o755}
  - src: deploy/pi/treadle.service
    dst: /lib/systemd/system/treadle.service
  - src: deploy/pi/treadle-web.service
    dst: /lib/systemd/system/treadle-web.service
  - src: deploy/pi/sysusers.conf
    dst: /usr/lib/sysusers.d/treadle.conf
  - src: board/profiles/desktop.toml
    dst: /etc/treadle/board.toml
    type: config|noreplace
scripts:
  postinstall: deploy/debian/postinst
  preremove: deploy/debian/prerm
  postremove: deploy/debian/postrm
