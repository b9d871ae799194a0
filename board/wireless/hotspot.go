package wireless

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"sync"

	"rsc.io/qr"

	"treadle/board/wireless/internal/ledger"
	"treadle/board/wireless/internal/network"
)

// Hotspot is a Wi-Fi network of the unit's own, for a phone at a venue that has none.
type Hotspot struct {
	ledger *ledger.Ledger
	gig    *Gig
	turn   sync.Mutex
}

// HotspotStatus is its state.
type HotspotStatus struct {
	On bool `json:"on"` // it starts at boot, where no known network is in reach
	Up bool `json:"up"` // it is on the air now
}

// Invitation is what a phone needs to join.
type Invitation struct {
	Network  string   `json:"network"`
	Password string   `json:"password"`
	Address  string   `json:"address"` // the unit's
	Code     []string `json:"code"`    // the QR code's rows, "1" for black, without a margin
}

// Status asks NetworkManager.
func (h *Hotspot) Status(ctx context.Context) (s HotspotStatus, err error) {
	err = withWiFi(ctx, func(wifi *network.WiFi) (err error) {
		s.On, s.Up, err = wifi.Hotspot()
		return err
	})
	return s, err
}

func withWiFi(ctx context.Context, job func(*network.WiFi) error) error {
	ctx, cancel := context.WithTimeout(ctx, longJob)
	defer cancel()
	wifi, err := network.Open(ctx)
	if err != nil {
		return err
	}
	return job(wifi)
}

// Invitation makes the name and the password the first time, and keeps them.
// Show it before On, which cuts off a player who came in by Wi-Fi.
func (h *Hotspot) Invitation() (Invitation, error) {
	if h.ledger.Read().Password == "" {
		if err := h.ledger.Write(func(p *ledger.Page) {
			if p.Network == "" {
				p.Network = "Treadle " + rand.Text()[:4]
			}
			if p.Password == "" {
				p.Password = strings.ToLower(rand.Text()[:14]) // 70 bits
			}
		}); err != nil {
			return Invitation{}, err
		}
	}
	page := h.ledger.Read()
	escape := strings.NewReplacer(`\`, `\\`, `;`, `\;`, `,`, `\,`, `:`, `\:`, `"`, `\"`).Replace
	code, err := qr.Encode(fmt.Sprintf("WIFI:T:WPA;S:%s;P:%s;;", escape(page.Network), escape(page.Password)), qr.L)
	if err != nil {
		return Invitation{}, err
	}
	return Invitation{Network: page.Network, Password: page.Password, Address: network.Address, Code: rows(code)}, nil
}

func rows(code *qr.Code) (rows []string) {
	for y := range code.Size {
		row := []byte(strings.Repeat("0", code.Size))
		for x := range row {
			if code.Black(x, y) {
				row[x] = '1'
			}
		}
		rows = append(rows, string(row))
	}
	return rows
}

// Renew throws the password away, so that the next Invitation has another.
func (h *Hotspot) Renew(ctx context.Context) error {
	h.turn.Lock()
	defer h.turn.Unlock()
	if status, err := h.Status(ctx); err != nil {
		return err
	} else if status.On {
		return errors.New("the hotspot is using its password; run 'treadle hotspot off' first")
	}
	return h.ledger.Write(func(p *ledger.Page) { p.Password = "" })
}

// On starts the hotspot, in place of any other Wi-Fi network.
func (h *Hotspot) On(ctx context.Context) error {
	h.turn.Lock()
	defer h.turn.Unlock()
	if h.gig.Status().WiFi == off {
		return errGig
	}
	invitation, err := h.Invitation()
	if err != nil {
		return err
	}
	return withWiFi(ctx, func(wifi *network.WiFi) error {
		return wifi.StartHotspot(invitation.Network, invitation.Password)
	})
}

// Off removes the hotspot, and the unit goes back to any network that it knows.
func (h *Hotspot) Off(ctx context.Context) error {
	h.turn.Lock()
	defer h.turn.Unlock()
	return withWiFi(ctx, (*network.WiFi).RemoveHotspot)
}
