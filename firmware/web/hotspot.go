package web

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"

	"rsc.io/qr"

	"treadle/firmware/remote"
)

// hotspotLink gives the editor's link on the hotspot. A phone needs it before it changes
// networks, as its cookie holds only for the address that it came in by.
func (a *api) hotspotLink(listening *net.TCPAddr) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if !allow(w, r, http.MethodPost) {
			return
		}
		a.pass(w, r, writes, func() (json.RawMessage, error) {
			var hotspot struct{ Address string }
			if err := a.pedal.Call(r.Context(), remote.Request{Op: "hotspot.code"}, &hotspot); err != nil {
				return nil, err
			}
			if !listening.IP.IsUnspecified() && listening.IP.String() != hotspot.Address {
				return nil, fmt.Errorf("this editor listens only on %s, so a phone on the hotspot cannot reach it; start it with --listen :%d",
					listening.IP, listening.Port)
			}
			// The gate has checked this secret, so the caller learns nothing that it did not send.
			link := linkTo(hotspot.Address, listening.Port, offeredSecret(r))
			code, err := qr.Encode(link, qr.L)
			if err != nil {
				return nil, err
			}
			return json.Marshal(map[string]any{"link": link, "code": codeRows(code)})
		})
	}
}

// codeRows has a 1 for each black square.
func codeRows(code *qr.Code) []string {
	rows := make([]string, code.Size)
	for y := range rows {
		row := make([]byte, code.Size)
		for x := range row {
			if row[x] = '0'; code.Black(x, y) {
				row[x] = '1'
			}
		}
		rows[y] = string(row)
	}
	return rows
}
