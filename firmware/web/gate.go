package web

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"treadle/firmware/remote"
)

const rememberFor = 365 * 24 * time.Hour

// gate lets through only the editor's own page and the player's own scripts.
type gate struct {
	secret *secret // nil on loopback
	inside http.Handler
}

func (g gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ours := "'self'"
	// Safari before 15.4 does not count a WebSocket as 'self'.
	if !strings.ContainsAny(r.Host, ";,'*[") {
		ours += " ws://" + r.Host
	}
	h := w.Header()
	h.Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src "+ours+
		"; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")

	switch {
	case g.secret == nil && !namesLoopback(r.Host):
		// A web site can point its own name at 127.0.0.1, and is then its own origin.
		turnAway(w, r, http.StatusForbidden, "this editor answers only to localhost; to reach it by another name, start it with --listen :8080")
	case fromElsewhere(r):
		turnAway(w, r, http.StatusForbidden, "another web site may not use this editor")
	case g.secret == nil:
		g.admit(w, r)
	default:
		g.challenge(w, r)
	}
}

// challenge admits a request that has the secret, until the secret is replaced.
func (g gate) challenge(w http.ResponseWriter, r *http.Request) {
	if linked := r.URL.Query().Get("secret"); r.Method == http.MethodGet && r.URL.Path == "/" && g.secret.check(linked) != nil {
		// Lax, because Strict would be left out when the link is opened from another site.
		http.SetCookie(w, &http.Cookie{
			Name: cookieName(r), Value: linked, Path: "/",
			MaxAge: int(rememberFor.Seconds()), HttpOnly: true, SameSite: http.SameSiteLaxMode,
		})
		// This takes the secret off a screen that the front row can read.
		http.Redirect(w, r, "/", http.StatusSeeOther)
		return
	}
	current := g.secret.check(offeredSecret(r))
	if current == nil {
		w.Header().Set("WWW-Authenticate", `Bearer realm="treadle"`)
		turnAway(w, r, http.StatusUnauthorized, "this pedal is locked; scan its QR code or open its link, which 'treadle web --listen ADDRESS --link' prints")
		return
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	defer context.AfterFunc(current, cancel)()
	g.admit(w, r.WithContext(ctx))
}

func (g gate) admit(w http.ResponseWriter, r *http.Request) {
	if !trust(r.Context()) {
		turnAway(w, r, http.StatusServiceUnavailable, fmt.Sprintf("the editor already has %d connections; close a page", mostTrusted))
		return
	}
	g.inside.ServeHTTP(w, r)
}

func offeredSecret(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	if cookie, err := r.Cookie(cookieName(r)); err == nil {
		return cookie.Value
	}
	return ""
}

// cookieName has the port in it, as a browser shares cookies between a host's ports.
func cookieName(r *http.Request) string { return "treadle" + (&url.URL{Host: r.Host}).Port() }

// namesLoopback allows any port, as an SSH tunnel may have its own.
func namesLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	ip, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && ip.IsLoopback()
}

// fromElsewhere reports whether a browser is asking on behalf of another site.
func fromElsewhere(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		u, err := url.Parse(origin)
		return err != nil || !strings.EqualFold(u.Host, r.Host)
	}
	// An image or a script tag sends no Origin. A link to the page itself is welcome.
	site := r.Header.Get("Sec-Fetch-Site")
	return r.URL.Path != "/" && (site == "cross-site" || site == "same-site")
}

// turnAway refuses, and frees the connection.
func turnAway(w http.ResponseWriter, r *http.Request, status int, why string) {
	w.Header().Set("Connection", "close")
	refuse(w, r, status, why)
}

// refuse answers a script in JSON, and a person with a page that needs no other file.
func refuse(w http.ResponseWriter, r *http.Request, status int, why string) {
	if strings.HasPrefix(r.URL.Path, "/api/") {
		answer(w, status, remote.Reply{Error: why})
		return
	}
	w.Header().Set("Content-Type", mediaTypes[".html"])
	w.WriteHeader(status)
	fmt.Fprintf(w, `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="dark">`+
		`<title>Treadle</title><h1>Treadle</h1><p>%s%s.</p></html>`, strings.ToUpper(why[:1]), html.EscapeString(why[1:]))
}

func answer(w http.ResponseWriter, status int, reply remote.Reply) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(reply)
}
