package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"net/http"
	"strings"
	"time"
)

// Screen is the virtual board's, with its encoder.
type Screen interface {
	// Picture is a PNG of what it shows now.
	Picture() (png []byte, hasEncoder bool, err error)
	Work(name string, value float64) error
}

// ErrNoScreen is a Screen's answer when the pedal has no virtual one.
var ErrNoScreen = errors.New("this pedal has no virtual screen; start it with --board virtual, and see 'treadle config'")

const (
	pictureEvery = 40 * time.Millisecond
	pictureIn    = 10 * time.Second
	mostLooking  = 8
)

// servePicture waits for a picture other than the one that "after" names.
func servePicture(screen Screen) http.HandlerFunc {
	looking := make(chan struct{}, mostLooking)
	return func(w http.ResponseWriter, r *http.Request) {
		if !allow(w, r, http.MethodGet) {
			return
		}
		select {
		case looking <- struct{}{}:
			defer func() { <-looking }()
		default:
			refuse(w, r, http.StatusTooManyRequests, fmt.Sprintf("%d pages are already looking at the screen; close one", mostLooking))
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), pictureIn)
		defer cancel()
		for seen := strings.Trim(r.URL.Query().Get("after"), `"`); ; {
			over := seen != "" && !pause(ctx, pictureEvery)
			picture, hasEncoder, err := screen.Picture()
			tag := fmt.Sprintf("%x", crc32.ChecksumIEEE(picture))
			switch {
			case errors.Is(err, ErrNoScreen):
				refuse(w, r, http.StatusNotFound, err.Error())
			case err != nil:
				refuse(w, r, http.StatusServiceUnavailable, err.Error())
			case tag == seen && !over:
				continue
			default:
				if hasEncoder {
					w.Header().Set("Treadle-Encoder", "yes")
				}
				w.Header().Set("Content-Type", "image/png")
				w.Header().Set("Cache-Control", "no-store")
				w.Header().Set("ETag", `"`+tag+`"`)
				_, _ = w.Write(picture)
			}
			return
		}
	}
}

func (a *api) workScreen(screen Screen) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		request, status, err := readRequest(w, r)
		if err != nil {
			refuse(w, r, status, err.Error())
			return
		}
		a.pass(w, r, changes, func() (json.RawMessage, error) {
			return json.RawMessage(`""`), screen.Work(request.Name, request.Value)
		})
	}
}
