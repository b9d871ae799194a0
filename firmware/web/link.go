package web

import (
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"

	"rsc.io/qr"
)

// Invite prints the links that open an editor at an address. Beyond loopback
// they hold the secret, which is made if there is none, and come with a QR code.
func Invite(w io.Writer, address *net.TCPAddr, state string) error {
	if address.IP.IsLoopback() {
		_, err := fmt.Fprintf(w, "The editor is at http://%s/\n", address)
		return err
	}
	secret, err := ensureSecret(state)
	if err != nil {
		return err
	}
	var links []string
	for _, host := range hosts(address.IP) {
		links = append(links, linkTo(host, address.Port, secret))
	}
	code, err := qr.Encode(links[0], qr.L)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s\nScan the code, or open a link. Whoever has one can change the sound.\n  %s\n", drawCode(code), strings.Join(links, "\n  "))
	return err
}

func linkTo(host string, port int, secret string) string {
	link := url.URL{Scheme: "http", Host: net.JoinHostPort(host, strconv.Itoa(port)), Path: "/", RawQuery: "secret=" + secret}
	return link.String()
}

// hosts lists what a phone can call this machine, the likeliest first.
func hosts(listening net.IP) (names []string) {
	if listening != nil && !listening.IsUnspecified() {
		return []string{listening.String()}
	}
	interfaces, _ := net.Interfaces()
	for _, i := range interfaces {
		if i.Flags&net.FlagRunning == 0 || insideThisMachine(i.Name) {
			continue
		}
		addresses, _ := i.Addrs()
		for _, address := range addresses {
			if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
				names = append(names, network.IP.String())
			}
		}
	}
	// This one outlasts a move to another venue's network.
	name, err := os.Hostname()
	if name, _, _ = strings.Cut(name, "."); err != nil || name == "localhost" {
		return append(names, "localhost")
	}
	return append(names, name+".local")
}

func insideThisMachine(network string) bool {
	return slices.ContainsFunc([]string{"docker", "br-", "veth", "virbr", "vmnet"}, func(kind string) bool {
		return strings.HasPrefix(network, kind)
	})
}

// quietZone is the margin that the QR standard asks for, in modules.
const quietZone = 4

// drawCode puts two modules in each character. It sets its own colours, as many
// cameras will not read the negative that a light or a dark theme would give.
func drawCode(code *qr.Code) string {
	var picture strings.Builder
	for y := -quietZone; y < code.Size+quietZone; y += 2 {
		picture.WriteString("\x1b[97;40m")
		for x := -quietZone; x < code.Size+quietZone; x++ {
			switch upper, lower := code.Black(x, y), code.Black(x, y+1); {
			case upper && lower:
				picture.WriteRune(' ')
			case upper:
				picture.WriteRune('▄')
			case lower:
				picture.WriteRune('▀')
			default:
				picture.WriteRune('█')
			}
		}
		picture.WriteString("\x1b[0m\n")
	}
	return picture.String()
}
